; `:all`.
; The first backup disagrees with the primary. Unless the client retries, the second agrees.
; The claim is that this cannot happen. What would rule it out?
(declare-sort Reply 0)
(declare-const primary Reply)
(declare-const first-backup Reply)
(declare-const second-backup Reply)
(declare-const retry Bool)

(assert (not (= primary first-backup)))
(assert (or retry (= primary second-backup)))

; A basis: each of its hypotheses is needed to cover the cases.
(get-explanation (primary first-backup second-backup retry))
; Every prime hypothesis, with those that the basis covers only between its entries.
(get-explanation (primary first-backup second-backup retry) :all true)
