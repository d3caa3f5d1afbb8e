; Records.
; Renaming an account rebuilds it from a form. With the name unchanged, that should change nothing.
(declare-sort Name 0)
(declare-sort Address 0)
(declare-datatype Account ((account (name Name) (email Address) (verified Bool))))
(declare-const old Account)
(declare-const form-email Address)

(define-fun rename ((user Account) (new Name)) Account (account new form-email false))

(assert (not (= (rename old (name old)) old)))
(set-info :explain "(form-email (email old) (verified old))")
(check-sat)

; One hypothesis of two literals: `rename` loses both of the other fields.
(assert (and (= form-email (email old)) (not (verified old))))
(check-sat)
