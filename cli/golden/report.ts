import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { writeAtomic } from '../output/staging.js';

const ROLES = ['expected', 'actual', 'difference'] as const;

/** One comparison that failed. A golden that is missing has only its actual image. */
export interface Entry {
  readonly golden: string;
  readonly summary: string;
  /** How to accept the actual image. */
  readonly advice: string;
  readonly pictures: Partial<Record<(typeof ROLES)[number], Uint8Array>>;
}

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { margin: 0 auto; padding: 8px 24px 48px; max-width: 1600px }
section { border-top: 1px solid #8886; margin-top: 24px }
h2 { font: 600 17px ui-monospace, monospace; margin-bottom: 0; overflow-wrap: anywhere }
.pictures { display: grid; grid-template-columns: repeat(3, 1fr); gap: 16px }
section:has(input:checked) .pictures { grid-template-columns: 1fr }
figure { margin: 0; position: relative }
figcaption { text-transform: capitalize; opacity: .7 }
img { width: 100%; display: block; background: repeating-conic-gradient(#8883 0 25%, #0000 0 50%) 0 0 / 16px 16px }
section:has(input:checked) img { image-rendering: pixelated }
label { display: block; margin-bottom: 8px }`;

/**
 * A folder of the comparisons that failed: each one's images, and an index.html that holds them all. Tests in several
 * processes share it, so each comparison has files of its own, and the index is made from those.
 */
export class Report {
  readonly index: string;
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
    this.index = join(folder, 'index.html');
  }

  add({ golden, summary, advice, pictures }: Entry): void {
    const stem = this.stemOf(golden);
    for (const role of ROLES) {
      if (pictures[role]) writeAtomic(`${stem}.${role}.png`, pictures[role]);
      else rmSync(`${stem}.${role}.png`, { force: true });
    }
    writeAtomic(`${stem}.mismatch.json`, JSON.stringify({ golden: relative('.', golden), summary, advice }));
    this.writeIndex();
  }

  /** Takes out a golden that matches again. */
  remove(golden: string): void {
    const stem = this.stemOf(golden);
    if (!existsSync(`${stem}.mismatch.json`)) return;
    for (const suffix of ['mismatch.json', ...ROLES.map((role) => `${role}.png`)])
      rmSync(`${stem}.${suffix}`, { force: true });
    this.writeIndex();
  }

  /** Goldens in different folders may have one name. */
  private stemOf(golden: string): string {
    const tag = createHash('sha256').update(relative('.', golden)).digest('hex').slice(0, 6);
    return join(this.folder, `${basename(golden).replace(/\.png$/i, '')}-${tag}`);
  }

  private stems(): string[] {
    return readdirSync(this.folder)
      .flatMap((name) => /^(.*)\.mismatch\.json$/s.exec(name)?.[1] ?? [])
      .sort();
  }

  private writeIndex(): void {
    let stems: string[];
    // Another process may add to the folder meanwhile, and its index must not be replaced by an older one.
    do {
      stems = this.stems();
      const sections = stems.map((stem) => section(join(this.folder, stem)));
      if (stems.length === 0) rmSync(this.index, { force: true });
      else writeAtomic(this.index, page(sections));
    } while (stems.join('/') !== this.stems().join('/'));
  }
}

function page(sections: readonly string[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Goldens that do not match</title>
<style>${STYLE}</style>
<h1>Goldens that do not match</h1>
${sections.join('\n')}
</html>
`;
}

function section(stem: string): string {
  const read = (suffix: string): Buffer | undefined => {
    try {
      return readFileSync(`${stem}.${suffix}`);
    } catch {
      return undefined;
    }
  };
  const {
    golden = '',
    summary = '',
    advice = '',
  } = JSON.parse(read('mismatch.json')?.toString() ?? '{}') as Partial<Entry>;
  const figures = ROLES.map((role) => {
    const png = read(`${role}.png`)?.toString('base64');
    return png
      ? `<figure><img alt="${role}" src="data:image/png;base64,${png}"><figcaption>${role}</figcaption></figure>`
      : '';
  });
  return `<section><h2>${escapeHtml(golden)}</h2><p>${escapeHtml(summary)}</p>
${advice && `<p>If the new picture is right, ${escapeHtml(advice)}.</p>`}
<label><input type="checkbox"> Show large</label><div class="pictures">${figures.join('')}</div></section>`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
