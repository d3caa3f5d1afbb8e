; Integer offsets.
; A function pushes its return address and then a register, and writes through a pointer.
; Does it still find the return address?
(set-logic QF_AUFLIA)
(declare-sort Word 0)
(declare-const memory (Array Int Word))
(declare-const sp Int)
(declare-const pointer Int)
(declare-const return-address Word)
(declare-const register Word)
(declare-const data Word)

(define-fun entered () (Array Int Word) (store (store memory (- sp 8) return-address) (- sp 16) register))

(assert (not (= (select (store entered pointer data) (- sp 8)) return-address)))
(set-info :explain "(pointer (- sp 8) (- sp 16))")
(check-sat)

; Nobody is asked to assume that the two slots differ: the integers see to that.
(assert (not (= pointer (- sp 8))))
(check-sat)
