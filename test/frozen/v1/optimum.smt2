(declare-const x Real)
(assert (<= 0 x 10))
(minimize (* x (sin x)))
(check-sat)
