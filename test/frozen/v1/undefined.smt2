(declare-const x Real)
(assert (= (/ x 0) 7))
(check-sat)
