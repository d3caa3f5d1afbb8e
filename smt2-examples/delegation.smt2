; Quantified axioms.
; Trust is transitive. The root trusts a vendor, and a signer trusts a package. Does the root trust the package?
(declare-sort Key 0)
(declare-fun trusts (Key Key) Bool)
(declare-const root Key)
(declare-const vendor Key)
(declare-const signer Key)
(declare-const package Key)

(assert (forall ((x Key) (y Key) (z Key)) (=> (and (trusts x y) (trusts y z)) (trusts x z))))
(assert (trusts root vendor))
(assert (trusts signer package))
(assert (not (trusts root package)))
(set-info :explain "(root vendor signer)")
(check-sat)

; The chain has a gap, which closes if the vendor is the signer.
(assert (= vendor signer))
(check-sat)
