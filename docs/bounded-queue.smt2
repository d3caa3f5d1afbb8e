; After an append, is a queue's length still within its capacity?
(set-logic QF_LIA)
(declare-const length Int)
(declare-const capacity Int)

(assert (<= 0 length capacity))
(assert (not (<= (+ length 1) capacity)))
(check-sat)
