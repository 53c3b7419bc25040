/** A stream of the server's revision, which grows with each change. */
export const CHANGES_URL = '/.windhover/changes';

/** Takes a stack trace, and answers with the lines of the user's source that it passes through. */
export const TRACE_URL = '/.windhover/trace';
