// Serves the built gallery.
import { serve } from '../dist/cli/server/server.js';

const { url } = await serve({ folder: 'site', ports: [4410, 0] });
console.log(`The Windhover gallery is at ${url}`);
