# The inputs on which an earlier release failed, by topic.
. "$(dirname "$0")/../prelude.sh"

run_cases field/receiving
run_cases field/language
run_cases field/files
run_cases field/classes
run_cases field/sheets
run_cases field/xml
