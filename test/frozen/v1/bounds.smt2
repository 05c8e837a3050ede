(declare-const x Real)
(assert (<= 0 x 10))
(maximize (* x (sin x)))
(check-sat)
