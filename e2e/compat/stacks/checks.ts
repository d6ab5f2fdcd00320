// What a user does with each app. The same steps run on a plain page, in the portal and on a host page.
import type { Locator, Page } from '@playwright/test';
import { expect } from '../../support/index.ts';

/** Notes the computed styles of an element and of all inside it, or compares them with the plain page's. */
export type Compare = (name: string, root: Locator) => Promise<void>;

type Check = (page: Page, compare: Compare) => Promise<void>;

const PINK = 'rgb(191, 79, 116)';
const GREEN = 'rgb(0, 128, 0)';

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

async function count(page: Page, background?: string) {
  const counter = button(page, /^Count/);
  if (background) await expect(counter).toHaveCSS('background-color', background);
  await counter.click();
  await expect(button(page, 'Count 1')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(button(page, 'Count 2')).toBeVisible();
}

async function followDetail(page: Page, color?: string) {
  await page.getByRole('link', { name: 'Detail' }).click();
  await expect(page.getByText('The detail page')).toBeVisible();
  if (color) await expect(page.getByText('The detail page')).toHaveCSS('color', color);
}

const settled = (page: Page) => page.waitForFunction(() => document.getAnimations().length === 0);

/** Bootstrap's dialog takes the focus only once it has faded in, and keys typed across that moment are lost. */
async function dialogHasFocus(page: Page) {
  const hasFocus = () =>
    page.getByRole('dialog').evaluate((element) => element.contains(document.activeElement));
  await expect.poll(hasFocus).toBe(true);
}

export async function openDialog(page: Page) {
  await button(page, 'Open').click();
  await dialogHasFocus(page);
}

async function useDialog(page: Page, compare: Compare) {
  const dialog = page.getByRole('dialog');
  const name = page.getByRole('textbox', { name: 'Name' });
  await openDialog(page);
  await expect(dialog).toBeInViewport({ ratio: 0.9 });
  await expect(page.locator('body')).toHaveCSS('overflow-y', 'hidden');
  await name.click();
  await page.keyboard.type('Pump');
  await expect(name).toHaveValue('Pump');
  await compare('dialog', dialog);
  await page.keyboard.press('Tab');
  await expect(button(page, 'Done')).toBeFocused();

  // The corner is where the portal has its header, and the backdrop must cover that.
  const cornerIsCovered = () =>
    page.evaluate(
      () =>
        getComputedStyle(document.elementFromPoint(30, 30)).position === 'fixed' ||
        !!document.elementFromPoint(30, 30).closest('[role=presentation]'),
    );
  await expect.poll(cornerIsCovered).toBe(true);
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  await expect(button(page, 'Open')).toBeFocused();
  await expect(page.locator('body')).toHaveCSS('overflow-y', 'visible');

  await page.keyboard.press('Enter');
  await dialogHasFocus(page);
  await settled(page);
  await button(page, 'Done').click();
  await expect(dialog).toBeHidden();
}

export const CHECKS: Record<string, Check> = {
  async mui(page, compare) {
    await expect(button(page, 'Open')).toHaveCSS('background-color', 'rgb(123, 31, 162)');
    await expect(page.getByText('only the baseline')).toHaveCSS('font-family', /^"?Roboto/);
    await useDialog(page, compare);
    await page.getByRole('combobox', { name: 'Priority' }).click();
    await expect(page.getByRole('option', { name: 'Low' })).toBeFocused();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('combobox', { name: 'Priority' })).toHaveText('High');
    await followDetail(page);
  },

  async styled(page) {
    await count(page, PINK);
    await expect(button(page, /^Count/)).toHaveCSS('background-color', GREEN);
    await expect(page.getByText('Inherited text')).toHaveCSS('color', 'rgb(0, 90, 0)');
  },

  async tailwind(page, compare) {
    await expect(button(page, 'Open')).toHaveCSS('background-color', 'rgb(0, 85, 170)');
    await useDialog(page, compare);
  },

  'single-spa': (page) => count(page, PINK),

  async vue(page, compare) {
    await count(page, PINK);
    await expect(page.getByText('Counted')).toHaveCSS('color', PINK);
    await compare('toast', page.getByText('Counted'));
    await followDetail(page, GREEN);
  },

  async svelte(page) {
    await count(page, PINK);
    await expect(page.getByText('Counted')).toHaveCSS('font-size', '20px');
  },

  async bootstrap(page, compare) {
    const iconFontIsLoaded = () =>
      page.evaluate(() =>
        [...document.fonts].some(
          ({ family, status }) => /bootstrap-icons/.test(family) && status === 'loaded',
        ),
      );
    await expect.poll(iconFontIsLoaded).toBe(true);
    const icon = await page
      .locator('.bi-alarm')
      .evaluate((element) => getComputedStyle(element, '::before').content);
    expect(icon).toBe('"\uf102"');
    await button(page, 'Actions').click();
    await page.keyboard.press('ArrowDown');
    await expect(button(page, 'Copy')).toBeFocused();
    await page.keyboard.press('Escape');
    await expect(button(page, 'Copy')).toBeHidden();
    await useDialog(page, compare);
  },

  async leaflet(page) {
    const map = page.getByTestId('app');
    await page.locator('.leaflet-interactive').click();
    await expect(page.getByText('A fictional quay')).toBeVisible();
    await button(page, 'Zoom in').click();
    await expect(map).toHaveAttribute('data-zoom', '4');
    await expect(map).toBeFocused();
    await page.keyboard.press('Equal');
    await expect(map).toHaveAttribute('data-zoom', '5');
  },

  async material(page) {
    await page.locator('md-filled-button').click();
    await page.keyboard.press('Enter');
    await expect(page.locator('md-filled-button')).toHaveText('Count 2');
    await page.getByRole('checkbox').click();
    await expect(page.getByRole('checkbox')).toBeChecked();
  },

  async webpack(page) {
    await count(page, PINK);
    await expect(page.getByText('Later')).toHaveCSS('color', GREEN);
  },

  async angular(page) {
    await count(page, PINK);
    await followDetail(page, GREEN);
  },
};

const COMPARED =
  `color background-color font-size font-weight line-height letter-spacing text-align padding margin-top
  border-top border-radius box-shadow box-sizing display position z-index`.split(/\s+/);

export async function stylesWithin(root: Locator) {
  await root.page().mouse.move(0, 0);
  await settled(root.page());
  return root.evaluate((top, names) => {
    return [top, ...top.querySelectorAll('*')].map((element) => {
      const style = getComputedStyle(element);
      return `${element.localName} { ${names.map((name) => `${name}: ${style.getPropertyValue(name)}`).join('; ')} }`;
    });
  }, COMPARED);
}
