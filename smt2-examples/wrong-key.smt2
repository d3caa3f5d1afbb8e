; A quantified equation.
; Decrypting undoes encrypting under the same key. Does the receiver read what was sent?
(declare-sort Key 0)
(declare-sort Data 0)
(declare-fun encrypt (Key Data) Data)
(declare-fun decrypt (Key Data) Data)
(declare-const sender-key Key)
(declare-const receiver-key Key)
(declare-const message Data)

(assert (forall ((key Key) (data Data)) (= (decrypt key (encrypt key data)) data)))
(assert (not (= (decrypt receiver-key (encrypt sender-key message)) message)))
(get-explanation (sender-key receiver-key))

; Nothing said that the two share a key.
(assert (= sender-key receiver-key))
(check-sat)
