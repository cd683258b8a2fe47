-- Drives Neovim's own client through a diagnostic, its fix, formatting and a bare file.

local function wait_for_diagnostics(count)
  assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == count end), "expected " .. count .. " diagnostics")
  return vim.diagnostic.get(0)[1]
end

local function ask(method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local _, reply = next(vim.lsp.buf_request_sync(0, method, params, 20000))
  return reply.result
end

local ok, problem = pcall(function()
  local found = wait_for_diagnostics(1)
  assert(vim.fn.getline(1):sub(found.col + 1, found.end_col) == "===", "the range is off")

  local line = { start = { line = 0, character = 0 }, ["end"] = { line = 1, character = 0 } }
  local actions = ask("textDocument/codeAction", { range = line, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
  wait_for_diagnostics(0)

  vim.lsp.util.apply_text_edits(ask("textDocument/formatting", {}), vim.api.nvim_get_current_buf(), "utf-16")
  vim.cmd("write")

  vim.cmd("edit b.rets")
  assert(wait_for_diagnostics(1).message:find(".AND.", 1, true), "the advice is missing")
end)

if not ok then io.stderr:write(problem .. "\n") end
vim.cmd(ok and "qall!" or "cquit")
