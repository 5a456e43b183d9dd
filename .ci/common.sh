# shellcheck shell=bash
# What run, aot and arm share: a scratch folder, the counting of checks, and a feed of our packages.
set -uo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1

root=$PWD
scratch=$(mktemp -d) || exit 1
declare -r root scratch
declare -i passed=0 failed=0
trap 'rm -rf "$scratch"' EXIT

# English, because the test summary is read below; no build servers, so that nothing outlives the run.
export DOTNET_CLI_UI_LANGUAGE=en DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 MSBUILDDISABLENODEREUSE=1 MSBUILDTERMINALLOGGER=off
unset DraftApi

# check NAME COMMAND...: counts one check, and shows its output if it fails. COMMAND stops at its first error.
check() {
    local -r name=$1
    local -i start=$SECONDS status
    shift
    (set -e; "$@") >"$scratch/log" 2>&1
    status=$?
    if ((status == 0)); then
        passed+=1
        echo "ok      $name ($((SECONDS - start)) s)"
    else
        failed+=1
        cat "$scratch/log"
        echo "FAILED  $name"
    fi
}

# expect TEXT COMMAND...: the command succeeds and prints TEXT somewhere.
expect() {
    local -r text=$1
    shift
    "$@" | tee "$scratch/printed"
    grep -qF -- "$text" "$scratch/printed" || { echo "expected: $text"; return 1; }
}

# Our packages can come only from this run's feed, into this run's cache. Their dependencies come from the usual cache.
pack() {
    local cache
    cache=$(dotnet nuget locals global-packages --list | sed -n 's/^global-packages: //p')
    cp global.json .editorconfig "$scratch"
    cat >"$scratch/nuget.config" <<XML
<configuration>
  <packageSources><clear /><add key="ours" value="feed" /><add key="others" value="$cache" /></packageSources>
  <fallbackPackageFolders><clear /></fallbackPackageFolders>
  <packageSourceMapping>
    <clear />
    <packageSource key="ours"><package pattern="CorrelationStats*" /></packageSource>
    <packageSource key="others"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
XML
    dotnet pack --output "$scratch/feed"
}

# Prints the totals, and fails if any check did.
finish() {
    echo "$passed passed, $failed failed"
    ((failed == 0))
}
