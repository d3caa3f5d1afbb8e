; Integer bounds.
; A ring buffer writes at head + count, wrapped round once by a subtraction.
; Is that slot inside the buffer?
(set-logic QF_LIA)
(declare-const head Int)
(declare-const count Int)
(declare-const capacity Int)

(define-fun end () Int (+ head count))
(define-fun slot () Int (ite (< end capacity) end (- end capacity)))

(assert (and (<= 0 head) (< head capacity) (<= 0 count)))
(assert (not (and (<= 0 slot) (< slot capacity))))
(set-info :explain "(count capacity) :order true :negated-goal last")
(check-sat)

; One subtraction is enough only if the buffer does not count more than it holds.
(assert (<= count capacity))
(check-sat)
