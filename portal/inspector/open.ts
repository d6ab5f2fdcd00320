import type { AppModules } from '../../modules/app/contract.ts';

/** Downloads the inspector, and opens it on the tree that `modules` belongs to. */
export async function openInspector(modules: AppModules | undefined): Promise<void> {
  await (await import('./inspector.ts')).showInspector(modules);
}
