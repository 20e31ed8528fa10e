-- A wave's life. Operations that name a step do nothing once the wave has left it, which is what
-- makes a second scheduler, or a repeated call, harmless.

-- Returns the digest of the wave that holds this id, new or old.
function op.submit(id, digest, priority, input, ...)
  local known = field(id, 'digest')
  if known then return known end
  local time = now()
  call('SET', key('wave', id, 'input'), input)
  call('HSET', key('wave', id), 'state', 'queued', 'digest', digest, 'priority', priority,
    'submitted', time, 'size', #input, 'step', 0, 'first_step', 1, ...)
  call('ZADD', key('queued'), time - priority * BAND, id)
  ring()
  return digest
end

function op.cancel(id)
  local state = field(id, 'state')
  if state == 'queued' or state == 'running' then end_wave(id, 'cancelled') end
end

-- Starts queued waves while there are seats. One that outranks a running wave needs no seat.
local function admit(seats, slots, release)
  for _ = 1, seats do
    local id = call('ZRANGE', key('queued'), 0, 0)[1]
    if not id then return end
    local priority, running = tonumber(field(id, 'priority')), call('ZCARD', key('running'))
    if call('ZCOUNT', key('running'), priority, '+inf') >= seats then return end
    local share = math.ceil(slots / (running + call('ZCARD', key('queued'))))
    call('ZREM', key('queued'), id)
    call('ZADD', key('running'), priority, id)
    call('HSET', key('wave', id), 'state', 'running', 'release', release, 'width', share)
    call('SADD', key('due'), id)
  end
end

-- The scheduler's round: returns the due waves with their sizes, and for each queue the jobs
-- unclaimed and the Celery messages unread.
function op.survey(seats, slots, release)
  admit(tonumber(seats), slots, release)
  local due, queues = {}, {}
  for _, id in ipairs(call('SMEMBERS', key('due'))) do
    table.insert(due, {id, tonumber(field(id, 'size'))})
  end
  for _, queue in ipairs(QUEUES) do
    local depth = tonumber(call('HGET', key('depth'), queue) or 0)
    table.insert(queues, {queue, depth, call('LLEN', key('celery', queue))})
  end
  return {due, queues}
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

-- Closes `step`, noting the time it was charged, and opens the next with the jobs that follow in
-- ARGV as pairs of queue and message.
function op.open_step(id, step, charged, elapsed, stage, digest)
  if not at_step(id, step) then return false end
  clear_step(id)
  local counts, total = {}, (#ARGV - 7) / 2
  for index = 0, total - 1 do
    local queue, job = ARGV[8 + 2 * index], ARGV[9 + 2 * index]
    call('HSET', key('wave', id, 'jobs'), index, job, index .. ':queue', queue)
    call('RPUSH', key('wave', id, 'todo', queue), index)
    counts[queue] = (counts[queue] or 0) + 1
  end
  call('HSET', key('wave', id, 'results'), step .. ':elapsed', charged,
    (step + 1) .. ':digest', digest)
  call('HSET', key('wave', id), 'step', step + 1, 'stage', stage, 'jobs', total, 'jobs_left', total,
    'elapsed', elapsed, 'opened', now())
  call('HDEL', key('wave', id), 'holder', 'holders')
  for queue, count in pairs(counts) do join_queue(id, queue, count) end
  if total == 0 then make_due(id) end
  return 1
end

function op.finish(id, step, plan, orders, distance, saved)
  if not at_step(id, step) then return false end
  call('SET', key('wave', id, 'plan'), plan)
  call('HINCRBY', key('totals'), 'orders', orders)
  call('HINCRBYFLOAT', key('totals'), 'distance', distance)
  call('HINCRBYFLOAT', key('totals'), 'saved', saved)
  end_wave(id, 'done', 'distance', distance)
  return 1
end

function op.fail(id, step, reason, exit_code)
  if not at_step(id, step) then return false end
  end_wave(id, 'failed', 'error', reason, 'exit_code', exit_code)
  return 1
end

-- Back to the input. Step numbers go on rising, so that no late result is taken for a new one.
function op.restart(id, step, release)
  if not at_step(id, step) then return false end
  clear_step(id)
  call('UNLINK', key('wave', id, 'results'))
  call('HSET', key('wave', id), 'step', step + 1, 'first_step', step + 2, 'release', release,
    'elapsed', 0, 'jobs', 0, 'jobs_left', 0)
  call('HINCRBY', key('wave', id), 'restarts', 1)
  make_due(id)
  return 1
end
