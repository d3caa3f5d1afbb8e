; Array extensionality.
; An editor overwrites a cell, and its undo writes a saved value back. Is the whole sheet as it was?
(set-logic QF_AX)
(declare-sort Cell 0)
(declare-sort Text 0)
(declare-const sheet (Array Cell Text))
(declare-const cell Cell)
(declare-const typed Text)
(declare-const saved Text)

(assert (not (= (store (store sheet cell typed) cell saved) sheet)))
; An abducible may be any ground term.
(set-info :explain "(typed saved (select sheet cell))")
(check-sat)

; What was typed does not matter. The saved value must be the one that the cell held.
(assert (= saved (select sheet cell)))
(check-sat)
