(declare-const x Real)
(assert (= (cos x) x))
(check-sat)
