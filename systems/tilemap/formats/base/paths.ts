/** Whether a path has a scheme or a drive, or starts at a root. */
export function isAbsolute(path: string): boolean {
  return /^([a-z][a-z\d+.-]*:|[\\/])/i.test(path);
}

/** A path that is written in the file `from`, made relative to whatever that file's own name is relative to. */
export function resolvePath(from: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  if (path === '' || isAbsolute(path)) return path;
  const base = from.replaceAll('\\', '/').replace(/\?.*/s, '');
  const [root] = /^(([a-z][a-z\d+.-]*:)?\/\/[^/]*\/|([a-z]:)?\/)?/i.exec(base) as RegExpExecArray;
  const parts: string[] = [];
  for (const part of [...base.slice(root.length).split('/').slice(0, -1), ...path.split('/')]) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return root + parts.join('/');
}

/** The last part of a path. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}
