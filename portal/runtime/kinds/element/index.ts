import { AppError } from '../../../../modules/app/errors.ts';
import { type ModuleKind, moduleKind } from '../module-kind.ts';

/** An entry that defines the element which its manifest names. */
export const elementKind: ModuleKind = moduleKind((_entry, { appKey, tagName, build }) => {
  const problem = `does not define <${tagName}>. Correct "tagName" in its manifest.`;
  throw new AppError(appKey, 'load', `${build.entryPoint} ${problem}`);
});
