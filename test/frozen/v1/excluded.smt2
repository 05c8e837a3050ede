(declare-const x Real)
(assert (< (sqrt x) 0))
(check-sat)
