import { test } from '../support/index.ts';
import { prepared } from '../support/paths.ts';
import { expectToShip, KEY } from './support/scaffolded.ts';

test('an app that was scaffolded from a git URL follows the context, in the portal and through the script tag', ({
  page,
  serve,
}) => expectToShip({ page, serve }, prepared('from-git', KEY)));
