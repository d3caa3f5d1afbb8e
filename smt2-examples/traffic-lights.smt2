; Enumerations.
; Two lights at a crossing advance together. If one is red now, is one red after the step?
(declare-datatype Light ((red) (amber) (green)))
(declare-const north Light)
(declare-const east Light)

(define-fun next ((light Light)) Light (match light ((red green) (green amber) (amber red))))
(define-fun safe ((a Light) (b Light)) Bool (or (= a red) (= b red)))

(assert (= north red))
(get-explanation (east red amber green) :goal (safe (next north) (next east)))

; North turns green, so east must be about to turn red.
(assert (= east amber))
(assert (not (safe (next north) (next east))))
(check-sat)
