/** What is needed of a file system. */
interface Folders {
  readdir(path: string): Promise<string[]>;
  stat(path: string): Promise<unknown>;
}

/**
 * Resolves a path case-insensitively, since files from Windows often differ in case from the names that their models use.
 * Returns the path itself if it exists or nothing matches. Throws if two files match.
 */
export async function resolveIgnoringCase(path: string, folders: Folders): Promise<string> {
  const [, parent, slash, name] = /^(.*)([\\/])([^\\/]+)$/s.exec(path) ?? [];
  if (!name || (await folders.stat(path).catch(() => null))) return path;
  const folder = (await resolveIgnoringCase(parent, folders)) + slash;
  const names = await folders.readdir(folder).catch((): string[] => []);
  const matches = names.includes(name) ? [name] : names.filter((other) => other.toLowerCase() === name.toLowerCase());
  if (matches.length > 1) throw new Error(`there is no ${name}, and it could mean ${matches.sort().join(' or ')}`);
  return matches.length === 1 ? folder + matches[0] : path;
}
