-- Starts `tercet lsp` for rule files. Works in Neovim 0.7 and later.

local client

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.json", "*.csv", "*.tsv", "*.xml", "*.ces", "*.rets", "*.constraint" },
  callback = function(event)
    client = client or vim.lsp.start_client({
      name = "tercet",
      cmd = { "tercet", "lsp" },
      on_exit = function() client = nil end,
    })
    if client then vim.lsp.buf_attach_client(event.buf, client) end
  end,
})
