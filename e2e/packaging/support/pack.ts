// A step of its own, since every project in ../projects.setup.ts needs its result.
import { prepare } from '../../support/build.ts';
import { packTarball } from './install.ts';

prepare('package', packTarball);
