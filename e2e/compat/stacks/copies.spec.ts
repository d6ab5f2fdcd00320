import { deploy } from '../../support/built-apps.ts';
import { expect, test } from '../../support/index.ts';
import { embed, openHostPage, openPortal, switchTo } from './pages.ts';
import { smallApps } from './small-apps.ts';
import { builtStack } from './stacks.ts';

/** The size of the captured picture, and its colour near a corner. */
const captureOf = (page) =>
  page.getByAltText('The capture').evaluate(async (image) => {
    await image.decode();
    const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
    canvas.drawImage(image, 0, 0);
    return [image.naturalWidth, ...canvas.getImageData(190, 70, 1, 1).data];
  });

const printedOf = (page) =>
  page.evaluate(() => {
    const sheet = document.querySelector('iframe')?.contentDocument.querySelector('.sheet');
    const { backgroundColor, fontFamily } = sheet ? getComputedStyle(sheet) : {};
    return [backgroundColor, fontFamily];
  });

test('html2canvas and react-to-print copy a light app with its styles, as on a plain page @firefox', async ({
  page,
  serve,
}) => {
  const { built, plain } = builtStack('report');
  const report = deploy({ report: built });
  const other = smallApps({ other: { css: '.sheet { background: red !important }' } });
  const deployed = { apps: [...report.apps, ...other.apps], files: { ...report.files, ...other.files } };
  // The browser's dialog would wait for a user.
  await page.addInitScript(() => (window.print = () => {}));
  const copy = async () => {
    await page.getByRole('button', { name: 'Capture' }).click();
    expect(await captureOf(page)).toEqual([200, 0, 128, 0, 255]);
    await page.getByRole('button', { name: 'Print' }).click();
    await expect.poll(() => printedOf(page)).toEqual(['rgb(0, 128, 0)', 'monospace']);
  };

  await page.goto((await serve({ files: plain, policy: false })).url);
  await test.step('on a plain page', copy);

  await openPortal({ page, serve }, deployed, false);
  await switchTo(page, 'other');
  await switchTo(page, 'report');
  await test.step('in the portal, after another app', copy);

  await openHostPage({ page, serve }, deployed, false);
  await embed(page, 'report');
  await test.step('on a host page', copy);
});
