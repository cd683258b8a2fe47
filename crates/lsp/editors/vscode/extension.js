// Starts `tercet lsp` for JSON files and bare expressions.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
function activate() {
  /** @type {string} */
  const command = workspace.getConfiguration("tercet").get("path", "tercet");
  client = new LanguageClient("tercet", "Tercet", { command, args: ["lsp"] }, {
    documentSelector: [{ language: "json" }, { language: "tercet" }, { pattern: "**/*.{csv,tsv,xml}" }],
  });
  return client.start();
}

/** @returns {Promise<void> | undefined} */
function deactivate() {
  return client?.stop();
}

module.exports = { activate, deactivate };
