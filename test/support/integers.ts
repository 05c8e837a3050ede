import { script } from './problems.ts';

/** As `script`, but its numbers are integers, except for a, b and c. */
export const integerScript = (...assertions) => script(...assertions).replace(/ ([d-z]) Real\)/g, ' $1 Int)');
