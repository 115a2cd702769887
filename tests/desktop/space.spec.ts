import { Reviewer } from '../support/reviewer';
import { DEFAULT_LAYOUT, expect, spaceReady, test } from '../support/window';

test.use({ layout: DEFAULT_LAYOUT });

test('the 3D view draws a frame’s points, and orbits', async ({ project, launch }) => {
  const { page } = await launch(project);
  const user = new Reviewer(page);
  const view = page.getByRole('region', { name: '3D view' });
  await spaceReady(page);
  expect(Number(await view.getAttribute('data-points'))).toBeGreaterThan(1000);

  // Without the boxes above it, only WebGL can change the picture.
  await view.getByRole('application').evaluate((svg) => (svg.style.opacity = '0'));
  await view.hover();
  const before = await view.screenshot();
  await user.drag(await user.centreOf(view), { x: 100, y: 0 });
  await spaceReady(page);
  const { width, height } = await view.boundingBox();
  const after = await view.screenshot();
  expect(after.equals(before)).toBe(false);
  // A blank picture would pack into far less.
  expect(after.length).toBeGreaterThan((width * height) / 10);
});
