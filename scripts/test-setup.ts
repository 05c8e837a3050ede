import { execFileSync } from 'node:child_process';
import type { TestProject } from 'vitest/node';

/** Builds before every run of the tests, so that they never see a stale validator or `dist/`. */
export function setup(project: TestProject): void {
  const build = (): void => {
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], {
      cwd: project.config.root,
      stdio: 'inherit',
    });
  };
  build();
  project.onTestsRerun(build);
}
