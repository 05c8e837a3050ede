/** The meanings that a script gives to its own names. */
import { checkLimit } from '../limits.ts';
import type { TermStore } from '../terms/store.ts';
import { subterms, type Operator, type Sort, type Term } from '../terms/term.ts';
import type { Meaning } from './builtins.ts';

export function constant(term: Term): Meaning {
  return { parameters: [], build: () => term };
}

/** Stands for a parameter in the body of a definition. No symbol contains a bar, so nothing can capture it. */
export function placeholder(store: TermStore, name: string, sort: Sort): Term {
  return store.variable(`|${name}`, sort);
}

/** An application is the body, with all placeholders replaced at once by the arguments. */
export function macro(placeholders: readonly Term[], body: Term): Meaning {
  if (placeholders.length === 0) return constant(body);
  const build = (store: TermStore, args: readonly Term[]): Term => {
    const images = new Map(placeholders.map((parameter, i) => [parameter, args[i]]));
    for (const term of subterms([body])) {
      if (!term.args.some((arg) => images.has(arg))) continue;
      const image = store.apply(
        term.op as Operator,
        term.args.map((arg) => images.get(arg) ?? arg),
      );
      checkLimit('terms', image.id);
      images.set(term, image);
    }
    return images.get(body) ?? body;
  };
  return { parameters: placeholders.map((parameter) => parameter.sort), build };
}
