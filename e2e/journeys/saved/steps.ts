import type { Page } from '@playwright/test';
import { expect } from '../../support/index.ts';

export const dialogOf = (page: Page) => page.getByRole('dialog', { name: 'Saved views' });
export const shortcutsOf = (page: Page) => page.getByRole('navigation', { name: 'Saved views' });
export const goHome = (page: Page) => page.getByRole('link', { name: 'Home' }).click();

export async function submitName(page: Page, name: string) {
  await page.getByRole('button', { name: 'Save view' }).click();
  await page.getByLabel('Name for this view').fill(name);
  await page.keyboard.press('Enter');
}

export async function saveView(page: Page, name: string) {
  await submitName(page, name);
  await expect(dialogOf(page)).toBeHidden();
}

export async function openFromPalette(page: Page, name: string) {
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: /^Search a/ }).fill(name);
  await page.getByRole('group', { name: 'Saved views' }).getByRole('option', { name }).click();
}
