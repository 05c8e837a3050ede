/** The pair of files that `boxproof prove --proof` writes. */
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { InputError } from '../../checker/errors.ts';
import { attempt } from '../../checker/io/file-errors.ts';
import { readText } from '../../checker/io/read-text.ts';
import type { Evidence } from '../formula/prove.ts';
import { checkWritable, writeCertificate } from '../proof/write.ts';

const MARK = '; Written by boxproof prove.';

export interface ProofFiles {
  readonly problem: string;
  readonly certificate: string;
}

/** Throws if they cannot be written, so that no search is wasted. */
export function proofFiles(certificate: string): ProofFiles {
  if (certificate === '-' || certificate === '') throw new InputError('--proof needs a file name');
  const problem = `${certificate.replace(/(\.proof)?(\.json)?(\.gz)?$/, '')}.smt2`;
  checkWritable(certificate);
  checkWritable(problem);
  // The user did not name this file, so only one of our own may be replaced.
  if (existsSync(problem) && !readText(problem).startsWith(MARK)) {
    throw new InputError(`--proof would overwrite ${problem}, which boxproof prove did not write`);
  }
  return { problem, certificate };
}

/** The problem is renamed last, so that a failure to write either file leaves an earlier pair whole. */
export function writeProofFiles(files: ProofFiles, evidence: Evidence, claim: string, where: readonly string[]): void {
  const comments = [...where.map((condition) => `where: ${condition}`), `claim, negated in the last part: ${claim}`];
  const header = [MARK, ...comments.map((comment) => `; ${comment.replace(/\s+/g, ' ')}`)];
  const temporary = `${files.problem}.${process.pid}.tmp`;
  attempt(`write ${files.problem}`, () => {
    try {
      writeFileSync(temporary, [...header, evidence.problem].join('\n'), { flush: true });
      writeCertificate(files.certificate, evidence.certificate);
      renameSync(temporary, files.problem);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
