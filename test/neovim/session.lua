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

local function first_lens()
  if not vim.lsp.codelens.enable then
    return vim.lsp.codelens.get(0)[1]
  end
  local entry = vim.lsp.codelens.get({ bufnr = 0 })[1]
  return entry and entry.lens
end

--- Waits until `buffer` has `count` findings of high payoff, and gives how many it has.
local function wait_for_findings(buffer, count)
  return wait_for(count .. " findings", function()
    local found = #vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.INFO })
    return found == count and found
  end)
end

local function wait_for_lens(what, is_wanted)
  return wait_for(what, function()
    vim.cmd("silent doautocmd CursorHold")
    local lens = first_lens()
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
  -- It only colours the hover, and not every build of Neovim has the parser for that.
  vim.treesitter.start = function() end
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
  local context = { only = { "source.hoistAll.loopInsight" } }
  choose_action("", vim.fn.has("nvim-0.8") == 1 and { context = context } or context)
  vim.cmd("write")

  vim.cmd("edit typed.ts")
  local typed = vim.api.nvim_get_current_buf()
  local array, iterator = { "export type Ids = string[];" }, { "export type Ids = Generator<string>;" }
  seen.counts = { wait_for_findings(typed, 1) }
  vim.fn.writefile(iterator, "ids.ts")
  table.insert(seen.counts, wait_for_findings(typed, 0))
  vim.cmd("split ids.ts")
  for _, change in ipairs({ { array, 1 }, { iterator, 0 } }) do
    vim.api.nvim_buf_set_lines(0, 0, -1, false, change[1])
    table.insert(seen.counts, wait_for_findings(typed, change[2]))
  end

  seen.servers = #(vim.lsp.get_clients or vim.lsp.get_active_clients)()
end

local succeeded, problem = pcall(run)
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
if not succeeded then
  io.stderr:write(tostring(problem), "\n", vim.inspect(seen), "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
