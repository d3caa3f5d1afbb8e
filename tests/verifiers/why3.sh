#!/bin/sh
# Stands in for `why3 --print-datadir`.
echo /opt/why3
