-- The scheduler's view of all open waves at once, and what it decides from that.

-- A forecast that no scheduler renews is soon wrong.
local FORECAST_SECONDS = 10

-- Returns the time, and each open wave with the fields named in ARGV: running waves first, then
-- the queued ones in their order.
function op.open_waves(...)
  local waves = {}
  for _, state in ipairs({'running', 'queued'}) do
    for _, id in ipairs(call('ZRANGE', key(state), 0, -1)) do
      table.insert(waves, {id, call('HMGET', key('wave', id), ...)})
    end
  end
  return {tostring(now()), waves}
end

-- `json` is a `Timetable` of timetable.py.
function op.apply_timetable(json, release)
  local timetable = cjson.decode(json)
  for id, start in pairs(timetable.starts) do
    if field(id, 'state') == 'queued' then
      call('HSET', key('wave', id), 'allotted', start.seconds)
      start_wave(id, release, start.width)
    end
  end
  for id, pace in pairs(timetable.paces) do
    if pace == cjson.null then
      call('HDEL', key('wave', id), 'pace')
    elseif is_open(id) then
      call('HSET', key('wave', id), 'pace', pace)
    end
  end
  for _, id in ipairs(timetable.interrupts) do op.interrupt(id) end

  local forecast = key('forecast')
  call('DEL', forecast)
  for id, time in pairs(timetable.ends) do call('HSET', forecast, id, time) end
  for _, id in ipairs(timetable.at_risk) do call('HSET', forecast, id .. ':at_risk', 1) end
  if #timetable.at_risk > 0 then call('HSET', forecast, 'at_risk', #timetable.at_risk) end
  call('EXPIRE', forecast, FORECAST_SECONDS)
end

-- Returns those of the waves in ARGV of which no trace is left, and counts them.
function op.count_vanished()
  local vanished = {}
  for position = 2, #ARGV do
    local id = ARGV[position]
    if call('EXISTS', key('wave', id)) == 0 then table.insert(vanished, id) end
  end
  if #vanished > 0 then call('HINCRBY', key('totals'), 'vanished', #vanished) end
  return vanished
end
