; `:goal`, and Boolean abducibles.
; A file may be written by an administrator, or by its owner unless it is locked.
; Why can this user, who is no administrator, not be shown to have the right?
(declare-sort User 0)
(declare-const user User)
(declare-const owner User)
(declare-const locked Bool)
(declare-fun admin (User) Bool)

(define-fun may-write () Bool (or (admin user) (and (= user owner) (not locked))))

(assert (not (admin user)))
; With `:goal` the assertions are assumptions, and no hypothesis contradicts them.
(get-explanation (user owner locked (admin user)) :goal may-write)

; As one more assertion, the negated goal has no such standing: `(admin user)` is offered too.
(assert (not may-write))
(get-explanation (user owner locked (admin user)))
