// A dispatch has at most 65,535 workgroups along an axis, so a long one is folded into rows.

const GROUP_SIZE = 64u;
const MAX_GROUPS = 65535u;

struct Invocation {
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) lane: u32,
}

fn groupIndex(at: Invocation) -> u32 {
  return at.group.y * at.groups.x + at.group.x;
}

/// For workgroups of GROUP_SIZE. It may lie past the end of the work.
fn itemIndex(at: Invocation) -> u32 {
  return groupIndex(at) * GROUP_SIZE + at.lane;
}
