; Bit vectors, and an overflow.
; A parser checks that a packet's header and body together fit into the buffer, and then copies the body.
; Does the body fit?
(set-logic QF_BV)
(declare-const header (_ BitVec 16))
(declare-const body (_ BitVec 16))
(declare-const buffer (_ BitVec 16))
(define-fun wraps () Bool (bvult (bvadd header body) header))

(assert (bvule (bvadd header body) buffer))
(assert (not (bvule body buffer)))
(set-info :explain "(wraps (bvule header buffer))")
(check-sat)

; Checking the header alone would not help: the sum must not wrap around.
(assert (not wraps))
(check-sat)
