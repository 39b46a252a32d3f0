import { expect, test } from 'vitest';
import { PASSWORD } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';

inChromium('the type builder', (openPage) => {
  test('builds a type and writes a post of it, with no fault in light, in dark or on a phone', async () => {
    const site = await servedSite();
    await site.users.add({
      login: 'owner',
      role: 'administrator',
      email: 'owner@site.test',
      password: PASSWORD,
    });
    const page = await openPage(site);
    const input = (name) => page.locator(`[name="${name}"]`);
    const follow = (name) => page.getByRole('link', { name, exact: true }).click();
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    const faults = [];
    async function inspect(text) {
      await page.getByText(text).first().waitFor();
      for (const [colorScheme, width] of [
        ['dark', 375],
        ['light', 1280],
      ]) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height: 900 });
        faults.push(...(await accessibilityFaults(page)));
        if (await overflows(page)) faults.push(`${page.url()} overflows at ${width}`);
      }
    }
    async function startField(label, kind, link = 'Add field') {
      await follow(link);
      await input('label').fill(label);
      await input('kind').selectOption({ label: kind });
    }
    await page.goto('/admin/types');
    await input('username').fill('owner');
    await input('password').fill(PASSWORD);
    await page.keyboard.press('Enter');

    await follow('Add type');
    await input('singular').fill('Recipe');
    await input('path').fill('recipes');
    await inspect('More options');
    await press('Add type');

    await startField('Course', 'Choice');
    expect([await input('choices').isVisible(), await input('currency').isVisible()]).toEqual([true, false]);
    await input('choices').fill('starter\nmain');
    await input('default').fill('pudding');
    await input('public').check();
    await press('Save field');
    await inspect('is not one of the choices');
    await input('default').fill('');
    await press('Save field');
    await startField('Steps', 'Repeater');
    await press('Save field');
    await startField('Minutes', 'Whole number', 'Add field to Steps');
    await press('Save field');
    await inspect('As TypeScript');

    await page.goto('/admin/content/recipe/new');
    await page.getByLabel('Title').fill('Soup');
    await page.getByLabel('Course').selectOption('starter');
    await press('Add to steps');
    await page.getByLabel('Minutes').fill('20');
    await press('Publish');
    await page.getByText('Recipe published.').waitFor();
    expect((await site.query('recipe')).posts[0].fields).toEqual({
      course: 'starter',
      steps: [{ minutes: 20 }],
    });
    expect((await site.visit('/recipes/soup/')).html).toContain('Starter');

    await follow('Types');
    await inspect('Types and taxonomies');
    await page.getByRole('main').getByRole('link', { name: 'Recipes' }).click();
    await follow('Minutes');
    await input('max').fill('10');
    await press('Save field');
    await inspect('1 post will not fit');
    await press('Save anyway');
    await follow('Check values');
    await inspect('20 is above the most allowed');
    expect(faults).toEqual([]);
  });
});
