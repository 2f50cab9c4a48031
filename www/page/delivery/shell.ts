// The HTML round the script. The build and the page's own download both use it, so it touches no DOM.

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="3" fill="#1d5f9e"/><path d="M3 4c5 0 4 6 10 6M3 13h10" fill="none" stroke="#fff" stroke-width="1.6"/></svg>',
);
// In two parts, so that this file's own text cannot end the element that holds it.
const END = ["<", "/script>"].join("");

export const EMBEDDED_WORK = "relbound-work";

export function selfRunning(functionSource: string): string {
  return `(${functionSource})()`;
}

function page(scriptSource: string, workerSource: string, body: string): string {
  const policy = `default-src 'none'; script-src ${scriptSource} 'wasm-unsafe-eval'; worker-src ${workerSource}; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Relbound</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
</head>
<body>
<noscript>Relbound needs JavaScript. It runs in your browser and sends nothing anywhere.</noscript>
${body}
</body>
</html>
`;
}

/** `hash` is the script's SHA-256 in base64, which lets it run inline under the policy. */
export function singleFile(script: string, hash: string, work?: unknown): string {
  const data = work
    ? `<script type="application/json" id="${EMBEDDED_WORK}">${JSON.stringify(work).replaceAll("<", "\\u003c")}${END}\n`
    : "";
  return page(`'sha256-${hash}'`, "blob:", `${data}<script data-hash="${hash}">${script}${END}`);
}

export function hostedPage(scriptUrl: string, hash: string): string {
  return page("'self'", "'self' blob:", `<script src="${scriptUrl}" data-hash="${hash}">${END}`);
}
