; Lists.
; Popping a stack and pushing the same item back should restore it.
(declare-sort Item 0)
(declare-datatype Stack ((empty) (on (top Item) (rest Stack))))
(declare-const stack Stack)

(assert (not (= (on (top stack) (rest stack)) stack)))
(set-info :explain "(stack empty)")
(check-sat)

; It does, unless there was nothing to pop.
(assert (not (= stack empty)))
(check-sat)
