/** What is needed of a file system. */
interface Folders {
  readdir(path: string): Promise<string[]>;
  stat(path: string): Promise<unknown>;
}

/**
 * The path of the file that differs from this one only in letter case, as files from Windows often do from the names that their
 * models use. Where there is none, or the file is there as named, it is the path itself. Two such files are an error.
 */
export async function inAnyCase(path: string, folders: Folders): Promise<string> {
  const [, above, slash, name] = /^(.*)([\\/])([^\\/]+)$/s.exec(path) ?? [];
  if (!name || (await folders.stat(path).catch(() => null))) return path;
  const folder = (await inAnyCase(above, folders)) + slash;
  const names = await folders.readdir(folder).catch((): string[] => []);
  const alike = names.includes(name) ? [name] : names.filter((other) => other.toLowerCase() === name.toLowerCase());
  if (alike.length > 1) throw new Error(`there is no ${name}, and it could mean ${alike.sort().join(' or ')}`);
  return alike.length === 1 ? folder + alike[0] : path;
}
