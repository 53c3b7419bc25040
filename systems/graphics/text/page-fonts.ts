import { Gpu } from '../../../engine/gpu/display.js';
import type { World } from '../../../engine/world/world.js';
import { cssFont } from './typeface.js';

/** The most characters of one family that a probe holds. */
const MAX_PROBED_CHARACTERS = 256;

/** Families that no font of the page's can change: the generic ones, and those from `loadFont`. */
const FIXED_FAMILIES = /^(serif|sans-serif|monospace|cursive|fantasy|system-ui|windhover-\d+-\d+)$/;

/** A face, and whether it had loaded when it was seen. */
interface FaceState {
  readonly face: FontFace;
  readonly loaded: boolean;
}

/** The names in a CSS `font-family`, in lower case. */
function namesIn(family: string): string[] {
  return family.split(',').map((name) => name.replace(/["']/g, '').trim().toLowerCase());
}

/**
 * Hidden text in one font. Adding a loaded face or deleting one fires no event, but changes the size of this. It also makes the
 * browser load a face that is declared later.
 */
export class Probe {
  readonly element: HTMLElement;
  private readonly observer: ResizeObserver;
  private readonly characters = new Set<string>();

  constructor(page: Document, font: string, observer: ResizeObserver) {
    this.observer = observer;
    this.element = page.createElement('span');
    this.element.style.cssText = 'position:absolute;white-space:pre';
    this.element.style.font = font;
  }

  /** Takes in a text's characters, since a face may have only some. */
  add(text: string): void {
    const { characters } = this;
    const known = characters.size;
    for (const character of text) if (characters.size < MAX_PROBED_CHARACTERS) characters.add(character);
    // Text may be laid out while the canvas's new size is being reported, when to resize an observed element is an error.
    if (characters.size > known) setTimeout(() => this.show());
  }

  private show(): void {
    const { element } = this;
    element.textContent = [...this.characters].join('');
    if (element.isConnected) this.observer.observe(element);
  }
}

/** Watches the fonts of one document. */
class DocumentFonts {
  private readonly page: Document;
  private readonly host: HTMLElement;
  private readonly root: ShadowRoot;
  private readonly observer: ResizeObserver;
  private readonly probes = new Map<string, Probe>();
  private readonly names = new Set<string>();
  /** As last seen: how many faces it had, and those of the families in use. */
  private size = 0;
  private faces: FaceState[] = [];

  constructor(page: Document, signal: AbortSignal, check: () => void) {
    this.page = page;
    this.host = page.createElement('div');
    this.host.style.cssText = 'all:initial;position:fixed;width:0;height:0;overflow:hidden;visibility:hidden';
    this.root = this.host.attachShadow({ mode: 'closed' });
    this.observer = new (page.defaultView ?? globalThis).ResizeObserver(check);
    page.documentElement.append(this.host);
    page.fonts.addEventListener('loadingdone', check, { signal });
    signal.addEventListener('abort', () => {
      this.observer.disconnect();
      this.host.remove();
    });
  }

  /** Starts watching a family in one style. */
  probe(family: string, style: string): Probe {
    const font = cssFont(family, style, 200);
    const known = this.probes.get(font);
    if (known) return known;
    const probe = new Probe(this.page, font, this.observer);
    this.root.append(probe.element);
    this.probes.set(font, probe);
    const added = namesIn(family).filter((name) => !this.names.has(name));
    for (const name of added) this.names.add(name);
    this.faces.push(...this.facesOf(new Set(added)));
    return probe;
  }

  /** Whether a face of a family in use has come, loaded or gone since the last call. */
  takeChanges(): boolean {
    const { faces } = this;
    const { fonts } = this.page;
    let same = true;
    for (const { face, loaded } of faces) same &&= fonts.has(face) && loaded === (face.status === 'loaded');
    if (same && fonts.size === this.size) return false;
    this.size = fonts.size;
    this.faces = this.facesOf(this.names);
    return !same || this.faces.length !== faces.length;
  }

  facesOf(names: ReadonlySet<string>): FaceState[] {
    return [...this.page.fonts]
      .filter(({ family }) => names.has(namesIn(family)[0]))
      .map((face) => ({ face, loaded: face.status === 'loaded' }));
  }
}

/** The fonts that a world's text takes from the page: from the canvas's document, and from the engine's own if that is another. */
export class PageFonts {
  private readonly world: World;
  private readonly onChange: () => void;
  private readonly documents = new Map<Document, DocumentFonts>();

  constructor(world: World, onChange: () => void) {
    this.world = world;
    this.onChange = onChange;
  }

  /** The probes of a CSS family: none if the page cannot change it. */
  probesFor(family: string, style: string): Probe[] {
    return this.documentsFor(family).map((page) => this.fontsOf(page).probe(family, style));
  }

  /** The document that has a face for a CSS family, if any has. */
  documentFor(family: string): Document | undefined {
    const names = new Set(namesIn(family));
    return this.documentsFor(family).find((page) => this.fontsOf(page).facesOf(names).length > 0);
  }

  /** Calls `onChange` if the fonts have changed. */
  readonly check = (): void => {
    if (this.documents.size === 0) return;
    let changed = false;
    for (const fonts of this.documents.values()) changed = fonts.takeChanges() || changed;
    if (changed) this.onChange();
  };

  private documentsFor(family: string): Document[] {
    const { world } = this;
    if (!globalThis.document || world.signal.aborted || namesIn(family).every((name) => FIXED_FAMILIES.test(name)))
      return [];
    const canvas = world.resource(Gpu)?.device?.gl.canvas as Partial<HTMLCanvasElement> | undefined;
    return [...new Set([canvas?.ownerDocument ?? document, document])];
  }

  private fontsOf(page: Document): DocumentFonts {
    const fonts = this.documents.get(page) ?? new DocumentFonts(page, this.world.signal, this.check);
    this.documents.set(page, fonts);
    return fonts;
  }
}
