//! How much memory a render may use: what is free, within every limit that is set on this process.
//!
//! The system tells this through files, which the renderer itself never touches.

use std::fs;
use std::path::Path;

/// What a render may use where the system will not say.
const UNKNOWN_FREE: u64 = 2 << 30;
/// A machine with less free than this can still swap or drop caches. A limit allows no such thing.
const MIN_FREE: u64 = 384 << 20;

/// What the user `chose`, or else three quarters of what is free; but never more than the limits leave.
pub fn budget(chose: Option<u64>) -> u64 {
    let room = [cgroup_room(Path::new("/")), resource_room()].into_iter().flatten().min().unwrap_or(u64::MAX);
    chose.map_or_else(|| free_share().min(room / 4 * 3), |chose| chose.min(room / 8 * 7))
}

fn free_share() -> u64 {
    let Ok(mut system) = sysinfo::System::new() else { return UNKNOWN_FREE };
    system.refresh_memory();
    (system.available_memory() / 4 * 3).max(MIN_FREE)
}

/// The number after `key` in a file of one figure a line.
fn figure(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
}

/// The least room in this process's cgroup and those above it, as Slurm, systemd and containers set
/// them. See cgroups(7). File cache does not count as used, since the kernel drops it before it kills.
fn cgroup_room(root: &Path) -> Option<u64> {
    let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
    let memberships = read(&root.join("proc/self/cgroup"));
    let room = |membership: &str| {
        let (controllers, group) = membership.split_once(':')?.1.split_once(':')?;
        let (mount, limits, used): (_, &[&str], _) = match controllers {
            "" => ("sys/fs/cgroup", &["memory.max", "memory.high"], "anon "),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", &["memory.limit_in_bytes"], "total_rss ")
            }
            _ => return None,
        };
        // In a container, only the top of the path may exist.
        let rooms = Path::new(group.trim_start_matches('/')).ancestors().filter_map(|group| {
            let folder = root.join(mount).join(group);
            let limit = limits.iter().filter_map(|name| figure(&read(&folder.join(name)), "")).min()?;
            Some(limit.saturating_sub(figure(&read(&folder.join("memory.stat")), used).unwrap_or(0)))
        });
        rooms.min()
    };
    memberships.lines().filter_map(room).min()
}

/// What `ulimit -v` and `ulimit -d` leave.
#[cfg(target_os = "linux")]
fn resource_room() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};

    /// The address space that glibc's allocator reserves for a thread when it first allocates.
    const ARENA: u64 = 64 << 20;
    let room = |(resource, key, reserved): (Resource, &str, u64)| {
        let limit = getrlimit(resource).current?;
        let used =
            figure(&fs::read_to_string("/proc/self/status").unwrap_or_default(), key).unwrap_or(0) << 10;
        let room = limit.saturating_sub(used);
        Some(room - reserved.min(room / 2))
    };
    [(Resource::As, "VmSize:", 2 * ARENA), (Resource::Data, "VmData:", 0)].into_iter().filter_map(room).min()
}

#[cfg(not(target_os = "linux"))]
fn resource_room() -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        cgroup_room(root.path())
    }

    #[test]
    fn a_limit_on_any_group_above_the_process_counts() {
        let slurm = [
            ("proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "1000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.stat", "anon 300\nfile 600\nanon_thp 0\n"),
            ("sys/fs/cgroup/slurm/memory.max", "9000\n"),
        ];
        assert_eq!(room_with(&slurm), Some(700));
        assert_eq!(room_with(&slurm[..2]), None);
    }

    #[test]
    fn a_container_on_the_first_version_of_cgroups_is_seen() {
        let docker = [
            ("proc/self/cgroup", "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "500\n"),
            ("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 100\n"),
        ];
        assert_eq!(room_with(&docker), Some(400));
    }
}
