#!/usr/bin/env bash
# Runs the commands for many machines that docs/search.md and docs/animation.md give, as they are
# written there but with less work, against a real sshd and a real Slurm. `run` leaves it out.
#
# The daemons listen on the loopback of a network namespace of their own, keep their files in a
# temporary folder, and are stopped at the end. It needs root, and Debian's parallel, rsync, iproute2,
# openssh-server, openssh-client, munge, slurmctld, slurmd and slurm-client. FLAMEBREED names the binary.
set -euo pipefail
if [ "${1:-}" != --inside ]; then
    exec unshare --net --mount "$0" --inside
fi
ip link set lo up
# Slurm looks names up with AI_ADDRCONFIG, which finds nothing while 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo
# sshd and Slurm want folders under /run.
mount -t tmpfs tmpfs /run
mkdir /run/sshd

checkout=$(realpath "$(dirname "$0")/..")
binary=$(realpath "${FLAMEBREED:-$checkout/target/release/flamebreed}")
scratch=$(mktemp -d)
daemons=()
stop() {
    if [ ${#daemons[@]} -gt 0 ]; then
        kill "${daemons[@]}" 2> /dev/null || true
        wait
    fi
    rm -rf "$scratch"
}
trap stop EXIT
fail() {
    echo "cluster: $1" >&2
    tail -n 15 "$scratch"/*.log >&2
    exit 1
}
# Starts a daemon that stays in the foreground.
start() {
    "$@" > "$scratch/$(basename "$1").log" 2>&1 &
    daemons+=($!)
}
wait_for() {
    local deadline=$((SECONDS + 90))
    while [ $SECONDS -lt $deadline ]; do
        if "$@" > /dev/null 2>&1; then return; fi
        sleep 0.5
    done
    fail "gave up waiting for: $*"
}
# Prints the code block of a page that holds some text, with the work made small.
documented() {
    awk -v text="$2" '
        /^```/ { if (inside && index(block, text)) printf "%s", block; inside = !inside; block = ""; next }
        inside { block = block $0 "\n" }' "$checkout/docs/$1" |
        sed 's/--for 8h/--count 100/; s/--size 1920x1080 --quality 500/--size 32x18 --quality 2/' |
        grep . || fail "docs/$1 has no block with $2"
}
finds() { find "$1/found" -name '*.ron' -exec basename {} \; | sort; }
# Checks that the folder has this many shards, all different, and that they were merged.
check_shards() {
    local shards=(shards/*)
    [ ${#shards[@]} -eq "$2" ] || fail "$1: there are ${#shards[@]} shards, not $2"
    for shard in "${shards[@]}"; do
        [ -n "$(finds "$shard")" ] || fail "$1: $shard found nothing"
    done
    [ -z "$(for shard in "${shards[@]}"; do finds "$shard"; done | sort | uniq -d)" ] ||
        fail "$1: two shards found the same flame"
    [ "$(finds population | wc -l)" -gt "$(finds shards/1 | wc -l)" ] || fail "$1: the shards were not merged"
    echo "cluster: $1: $2 shards merged into $(finds population | wc -l) finds"
}
# Renders the film of docs/animation.md with the block that holds some text, and compares the frames.
check_film() {
    flamebreed next --count 1 "$checkout/population/comet.ron" | awk 'NR == 2 { print $1 }' > id
    flamebreed next --count 1 --rate "$(cat id)=5" > /dev/null
    {
        documented animation.md --dry-run
        documented animation.md "$2"
        # shellcheck disable=SC2016
        echo '$film -o whole'
    } > film.sh
    bash -e film.sh > /dev/null
    diff --recursive whole frames || fail "$1: the frames differ from one machine's"
    echo "cluster: $1: $(find frames -name '*.png' | wc -l) frames are the same as one machine's"
}
enter() { mkdir "$scratch/$1" && cd "$scratch/$1"; }

enter bin
ln -s "$binary" flamebreed
export PATH=$scratch/bin:$PATH FLAMEBREED_DIR=population FLAMEBREED_CONFIG=$scratch/config.toml
export PARALLEL_HOME=$scratch/bin

# Two hosts, which are two ports of one sshd. Each has its own home folder.
enter ssh
mkdir 2201 2202
for key in host user; do ssh-keygen -q -t ed25519 -N '' -f $key; done
cat > login <<END
#!/bin/sh
export HOME=$PWD/\${SSH_CONNECTION##* } PATH='$PATH' FLAMEBREED_CONFIG=$FLAMEBREED_CONFIG
cd "\$HOME" && exec sh -c "\$SSH_ORIGINAL_COMMAND"
END
cat > sshd_config <<END
ListenAddress 127.0.0.1:2201
ListenAddress 127.0.0.1:2202
HostKey $PWD/host
AuthorizedKeysFile $PWD/user.pub
PasswordAuthentication no
StrictModes no
PidFile none
ForceCommand $PWD/login
END
cat > ssh_config <<END
Host host1
    Port 2201
Host host2
    Port 2202
Host *
    HostName 127.0.0.1
    IdentityFile $PWD/user
    IdentitiesOnly yes
    UserKnownHostsFile $PWD/known_hosts
    BatchMode yes
END
echo "* $(cat host.pub)" > known_hosts
printf '#!/bin/sh\nexec %s -F %s "$@"\n' "$(command -v ssh)" "$PWD/ssh_config" > ../bin/ssh
chmod +x login ../bin/ssh
hash -r
start /usr/sbin/sshd -D -e -f "$PWD/sshd_config"
wait_for ssh host1 true

enter search-by-ssh
printf 'host1\nhost2\n' > hosts.txt
documented search.md --sshloginfile > search.sh
bash -e search.sh > /dev/null
for home in 2201 2202; do
    [ -d "$scratch/ssh/$home/shards" ] || fail "a host did no search"
done
check_shards "parallel --sshloginfile" 4

enter film-by-ssh
check_film "parallel -S" host1,host2

# One node, which claims the eight processors that a job asks for.
enter slurm
export SLURM_CONF=$PWD/slurm.conf
mkdir state spool
mungekey --create --keyfile "$PWD/munge.key"
cat > slurm.conf <<END
ClusterName=flamebreed
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=/run/munge.socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
ProctrackType=proctrack/linuxproc
MpiDefault=none
MailProg=/bin/true
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=localhost Default=YES
END
start munged --foreground --force --socket /run/munge.socket --key-file "$PWD/munge.key" \
    --pid-file "$PWD/munge.pid" --seed-file "$PWD/munge.seed"
wait_for munge --no-input --socket /run/munge.socket
start slurmctld -D
start slurmd -D -N localhost
wait_for sh -c 'sinfo --noheader --format %T | grep -qx idle'

enter search-by-slurm
documented search.md '#SBATCH' > search.sh
timeout 900 sbatch --wait search.sh > /dev/null || fail "the Slurm array failed: $(cat slurm-*.out)"
flamebreed merge shards/* > /dev/null
check_shards "Slurm array" 16

enter film-by-slurm
check_film "sbatch" "sbatch --wait"
