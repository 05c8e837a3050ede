import { readFileSync } from 'node:fs';
import { Ajv, type SchemaObject } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';

/** An ES module that validates a certificate's header and its steps apart, so that steps can be streamed. */
export function compileValidators(schemaPath: string): string {
  const header = JSON.parse(readFileSync(schemaPath, 'utf8')) as SchemaObject & {
    required: string[];
    properties: { steps?: unknown };
  };
  delete header.properties.steps;
  header.required = header.required.filter((name) => name !== 'steps');

  // An application is an open tuple: an operator, then any number of arguments.
  const ajv = new Ajv({ discriminator: true, strictTuples: false, code: { source: true, esm: true, lines: true } });
  ajv.addSchema(header, 'header');
  const code = standalone.default(ajv, { validateHeader: 'header', validateStep: 'header#/definitions/step' });
  if (code.includes('require(')) throw new Error(`${schemaPath} uses a keyword that needs ajv at run time`);
  return code;
}
