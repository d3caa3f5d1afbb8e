; With the combinators B and W, every term has a fixed point.
(declare-sort Term 0)
(declare-const b Term)
(declare-const w Term)
(declare-fun at (Term Term) Term)
(assert (forall ((x Term) (y Term) (z Term)) (= (at (at (at b x) y) z) (at x (at y z)))))
(assert (forall ((x Term) (y Term)) (= (at (at w x) y) (at (at x y) y))))
(assert (not (forall ((x Term)) (exists ((y Term)) (= y (at x y))))))
(check-sat)
