"""A differential campaign: random scripts, answered by whysat and checked with Z3."""
