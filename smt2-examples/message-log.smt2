; Records, arrays and offsets together.
; A log is an array and a length. After two appends, a reader expects the first of the two messages.
(declare-sort Message 0)
(declare-datatype Log ((log (entries (Array Int Message)) (size Int))))
(declare-const before Log)
(declare-const hello Message)
(declare-const goodbye Message)
(declare-const cursor Int)

(define-fun append ((l Log) (m Message)) Log (log (store (entries l) (size l) m) (+ (size l) 1)))
(define-fun after () Log (append (append before hello) goodbye))

(assert (not (= (select (entries after) cursor) hello)))
(set-info :explain "(cursor (- (size after) 1) (- (size after) 2) hello goodbye)")
(check-sat)

; The cursor must stand two from the end. One from the end works only by luck.
(assert (= cursor (- (size after) 2)))
(check-sat)
