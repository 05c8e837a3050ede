(declare-const x Real)
(assert (and (<= 1 x 2) (>= (sin x) 1)))
(check-sat)
