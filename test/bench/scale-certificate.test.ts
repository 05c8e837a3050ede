import { expect, test } from 'vitest';
import { scaleCertificate, scaleProblem } from '../../bench/scale-certificate.ts';
import { check } from '../support/problems.ts';

test.each([1, 777])('the certificate of %i leaves is valid and has that many', (leaves) => {
  const { steps, ...header } = scaleCertificate(leaves);
  expect(check(scaleProblem(leaves), { ...header, steps: [...steps] })).toMatchObject({ claim: 'unsat', leaves });
});
