import manifest from '../package.json' with { type: 'json' };
import { checkCommand } from './command.ts';
import { EXIT_CODES } from './verdict.ts';

// A reader that has gone away does not change the verdict, which the exit code also carries.
process.stdout.on('error', () => {});

void checkCommand()
  .name('boxproof-check')
  .version(manifest.version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT_CODES.unreadable))
  .parseAsync();
