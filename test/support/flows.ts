/** One flow of duration t. Each state x starts at x0 and ends at xt; k is a parameter. */
export function flowScript(rates, ...assertions) {
  const states = Object.keys(rates);
  const vector = (suffix) => `[${states.map((state) => state + suffix).join(' ')}]`;
  return [
    ...['t', 'k', ...states.flatMap((state) => [`${state}0`, `${state}t`])].map(
      (name) => `(declare-const ${name} Real)`,
    ),
    `(define-ode flow_1 (${states.map((state) => `(= d/dt[${state}] ${rates[state]})`).join(' ')}))`,
    `(assert (= ${vector('t')} (integral 0. t ${vector('0')} flow_1)))`,
    ...assertions.map((assertion) => `(assert (and ${assertion}))`),
    '(check-sat)',
  ].join('\n');
}
