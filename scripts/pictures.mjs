// npm run pictures -- [name...] renders the demos' thumbnails, which the gallery and the README show.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const picked = process.argv.slice(2);
for (const { name, time } of JSON.parse(readFileSync('demos/gallery/demos.json', 'utf8'))) {
  if (picked.length > 0 && !picked.includes(name)) continue;
  const flags = ['--out', `demos/${name}/thumbnail.png`, '--size', '800x450', '--time', String(time)];
  execFileSync(process.execPath, ['dist/cli/bin.js', 'render', `demos/${name}/scene.ts`, ...flags], {
    stdio: 'inherit',
  });
}
