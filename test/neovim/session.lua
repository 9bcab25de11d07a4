-- Uses Loop Insight as a person in Neovim would, and writes what Neovim showed to seen.json.
local seen = {}

local function wait_for(what, get)
  local value
  local came = vim.wait(60000, function()
    value = get()
    return value
  end, 50)
  return came and value or error("Timed out waiting for " .. what)
end

local function buffer_text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") .. "\n"
end

local function wait_for_lens(what, is_wanted)
  return wait_for(what, function()
    vim.cmd("silent doautocmd CursorHold")
    local lens = vim.lsp.codelens.get(0)[1]
    return lens and lens.command and is_wanted(lens.command.title) and lens
  end)
end

local function choose_action(pattern, context)
  local before, chosen = buffer_text(0), nil
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      chosen = options.format_item(item)
      if chosen:find(pattern) then
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action(context)
  wait_for("the edit", function()
    return buffer_text(0) ~= before
  end)
  return chosen
end

local function run()
  vim.cmd("filetype on")
  dofile("init.lua")
  vim.cmd("edit orders.ts")

  local lens = wait_for_lens("a lens with a count", function(title)
    return title:find("hoistable")
  end)
  seen.lens = { line = lens.range.start.line + 1, title = lens.command.title }

  local diagnostic = wait_for("a diagnostic", function()
    return vim.diagnostic.get(0)[1]
  end)
  seen.diagnostic = { line = diagnostic.lnum + 1, column = diagnostic.col + 1, source = diagnostic.source }

  vim.lsp.handlers["window/showMessage"] = function(_, params)
    seen.lensMessage = params.message
  end
  vim.api.nvim_win_set_cursor(0, { seen.lens.line, 0 })
  vim.lsp.codelens.run()
  wait_for("the lens's message", function()
    return seen.lensMessage
  end)

  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
  vim.lsp.buf.hover()
  local popup = wait_for("a hover", function()
    return vim.api.nvim_list_wins()[2]
  end)
  seen.hover = buffer_text(vim.api.nvim_win_get_buf(popup))
  vim.api.nvim_win_close(popup, true)

  seen.action = choose_action("^Hoist")
  vim.cmd("write")
  seen.lensAfter = wait_for_lens("a lens without a count", function(title)
    return not title:find("hoistable")
  end).command.title
  wait_for("the diagnostic to go", function()
    return #vim.diagnostic.get(0) == 0
  end)

  vim.cmd("edit others.ts")
  wait_for("a diagnostic in the second file", function()
    return vim.diagnostic.get(0)[1]
  end)
  choose_action("", { only = { "source.hoistAll.loopInsight" } })
  vim.cmd("write")
  seen.servers = #vim.lsp.get_active_clients()
end

local succeeded, problem = pcall(run)
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
if not succeeded then
  io.stderr:write(tostring(problem), "\n", vim.inspect(seen), "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
