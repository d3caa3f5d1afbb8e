; A compiler swaps the writes `a[i] := b` and `a[j] := c`, and claims that no read can tell.
; The proof fails. Which facts about the indices and the values would mend it?
(declare-sort Index 0)
(declare-sort Value 0)
(declare-const a (Array Index Value))
(declare-const i Index)
(declare-const j Index)
(declare-const k Index)
(declare-const b Value)
(declare-const c Value)

(assert (not (= (select (store (store a i b) j c) k) (select (store (store a j c) i b) k))))
(get-explanation (i j b c))
