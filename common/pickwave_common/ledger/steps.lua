-- What the scheduler does to a wave. Operations that name a step do nothing unless the wave is due
-- at that step, which is what makes a second scheduler, or a repeated call, harmless.

local function is_due(id, step, token)
  return at_step(id, step, token) and call('SISMEMBER', key('due'), id) == 1
end

local function count_open()
  return call('ZCARD', key('running')) + call('ZCARD', key('queued'))
end

-- Starts queued waves, as long as fewer than `most` of at least their priority run.
local function admit(most, slots, release)
  for _ = 1, most do
    local id = call('ZRANGEBYSCORE', key('queued'), '-inf', TIMETABLED - 1, 'LIMIT', 0, 1)[1]
    if not id or call('ZCOUNT', key('running'), priority_of(id), '+inf') >= most then return end
    start_wave(id, release, math.ceil(slots / count_open()))
  end
end

-- The scheduler's round. Returns the due waves with their sizes, for each queue the jobs unclaimed
-- and the Celery messages unread, and the number of open waves.
function op.survey(most_running, slots, release)
  admit(tonumber(most_running), slots, release)
  local due, queues = {}, {}
  for _, id in ipairs(call('SMEMBERS', key('due'))) do
    table.insert(due, {id, tonumber(field(id, 'size'))})
  end
  for _, queue in ipairs(QUEUES) do
    local depth = tonumber(call('HGET', key('depth'), queue) or 0)
    table.insert(queues, {queue, depth, call('LLEN', key('celery', queue))})
  end
  return {due, queues, count_open()}
end

-- Returns a due wave. Schedulers that give their name are counted until the step is closed.
function op.take(id, scheduler)
  if call('SISMEMBER', key('due'), id) == 0 then return false end
  if scheduler ~= '' and field(id, 'holder') ~= scheduler then
    call('HSET', key('wave', id), 'holder', scheduler)
    call('HINCRBY', key('wave', id), 'holders', 1)
  end
  return call('HGETALL', key('wave', id))
end

-- Closes `step` and opens the next. ARGV goes on with three lists of pairs, each after its length:
-- fields for the wave, entries for its results, and each job's queue and message.
function op.open_step(id, step, token)
  if not is_due(id, step, token) then return false end
  clear_step(id)
  local position = 5
  local function for_each_pair(action)
    local count = tonumber(ARGV[position])
    for index = 0, count - 1 do
      action(ARGV[position + 1 + 2 * index], ARGV[position + 2 + 2 * index], index)
    end
    position = position + 1 + 2 * count
    return count
  end
  for_each_pair(function(name, value) call('HSET', key('wave', id), name, value) end)
  for_each_pair(function(name, value) call('HSET', key('wave', id, 'results'), name, value) end)
  local queued = {}
  local total = for_each_pair(function(usual_queue, message, index)
    local queue = queue_for(id, usual_queue)
    call('HSET', key('wave', id, 'jobs'), index, message, index .. ':queue', queue)
    call('RPUSH', key('wave', id, 'todo', queue), index)
    queued[queue] = (queued[queue] or 0) + 1
  end)
  call('HSET', key('wave', id), 'step', step + 1, 'jobs', total, 'jobs_left', total, 'opened', now())
  for queue, count in pairs(queued) do join_queue(id, queue, count) end
  if total == 0 then make_due(id) end
  return 1
end

function op.store_plan(id, step, token, plan, orders, distance, saved)
  if not is_due(id, step, token) then return false end
  call('SET', key('wave', id, 'plan'), plan)
  call('HINCRBY', key('totals'), 'orders', orders)
  call('HINCRBYFLOAT', key('totals'), 'distance', distance)
  call('HINCRBYFLOAT', key('totals'), 'saved', saved)
  end_wave(id, 'done', 'distance', distance)
  return 1
end

function op.fail(id, step, token, reason, exit_code)
  if not is_due(id, step, token) then return false end
  end_wave(id, 'failed', 'error', reason, 'exit_code', exit_code)
  return 1
end

-- Back to the input. Step numbers go on rising, so that no late result is taken for a new one.
local function restart(id, release)
  local step = field(id, 'step')
  clear_step(id)
  call('UNLINK', key('wave', id, 'results'))
  call('HSET', key('wave', id), 'step', step + 1, 'first_step', step + 2, 'release', release,
    'elapsed', 0, 'worked', 0, 'jobs', 0, 'jobs_left', 0)
  call('HDEL', key('wave', id), 'best_distance')
  call('HINCRBY', key('wave', id), 'restarts', 1)
  make_due(id)
end

function op.restart(id, step, token, release)
  if not is_due(id, step, token) then return false end
  restart(id, release)
  return 1
end

function op.restart_other_releases(release)
  local restarted = {}
  for _, id in ipairs(call('ZRANGE', key('running'), 0, -1)) do
    if field(id, 'release') ~= release then
      restart(id, release)
      table.insert(restarted, id)
    end
  end
  return restarted
end
