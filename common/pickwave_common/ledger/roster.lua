-- Who is alive, and how much there is to do.

local ENDED = {'done', 'failed', 'cancelled'}
local TOTALS = {'jobs', 'retries', 'orders', 'distance', 'saved', 'vanished', unpack(ENDED)}

function op.announce(member, seconds)
  -- Members call often, but a write costs Redis a sync to disk.
  local expiry = call('ZSCORE', key('members'), member)
  if expiry and expiry - now() > 0.8 * seconds then return end
  call('ZREMRANGEBYSCORE', key('members'), '-inf', now())
  call('ZADD', key('members'), now() + seconds, member)
end

function op.members()
  return call('ZRANGEBYSCORE', key('members'), now(), '+inf')
end

-- Takes or keeps the lead, if no other scheduler has it. The leader says how long waves are kept.
function op.lead(scheduler, seconds, keep)
  if (call('GET', key('leader')) or scheduler) ~= scheduler then return false end
  call('SET', key('leader'), scheduler, 'PX', milliseconds(seconds))
  call('SET', key('keep'), keep)
  for _, state in ipairs(ENDED) do call('ZREMRANGEBYSCORE', key(state), '-inf', now()) end
  return 1
end

function op.resign(scheduler)
  if call('GET', key('leader')) == scheduler then call('DEL', key('leader')) end
end

function op.census()
  local time = now()
  local census = {waves = {}, depth = {}, age = {}, leases = call('ZCARD', key('leases'))}
  for _, state in ipairs({'queued', 'running'}) do
    census.waves[state] = call('ZCARD', key(state))
  end
  for _, state in ipairs(ENDED) do
    census.waves[state] = call('ZCOUNT', key(state), time, '+inf')
  end
  for _, queue in ipairs(QUEUES) do
    local oldest = time
    for _, id in ipairs(call('ZRANGE', key('ready', queue), 0, -1)) do
      oldest = math.min(oldest, field(id, 'opened'))
    end
    census.depth[queue] = tonumber(call('HGET', key('depth'), queue) or 0)
    census.age[queue] = time - oldest
  end
  census.at_risk = tonumber(call('HGET', key('forecast'), 'at_risk') or 0)
  census.totals = {}
  for _, name in ipairs(TOTALS) do
    census.totals[name] = tonumber(call('HGET', key('totals'), name) or 0)
  end
  return cjson.encode(census)
end
