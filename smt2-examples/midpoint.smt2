; Real numbers.
; Bisection replaces one end of an interval by the midpoint.
; Does that lie strictly inside, so that the interval shrinks?
(set-logic QF_LRA)
(declare-const low Real)
(declare-const high Real)

(define-fun middle () Real (/ (+ low high) 2))

(assert (<= low high))
(assert (not (< low middle high)))
(set-info :explain "(low high) :negated-goal last")
(check-sat)

; Between two different reals there is always a third. Between two integers there need not be.
(assert (distinct low high))
(check-sat)
