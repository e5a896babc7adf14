# The published pages import. Three compile untouched and give the reference graphs; the compiler
# stops the other two at their pages' faults, and at nothing else.
. "$(dirname "$0")/../prelude.sh"
. "$root/.ci/scratch_crate.sh"

scratch_crate import
sound=(assigning_location asset_managed_product MoDAvDEXmessage_geographical_change)
for page in "${sound[@]}" item_transportation product_location_change; do
    quietly import "$shared/specs/$page.txt" -o "src/${page,,}.rs"
    cp "$scratch/plcs.log" "$page.log"
done
rustfmt --check --edition 2024 src/*.rs

warns() {
    grep -A1 "^warning.*$2" "$1.log" | grep -q "$1.txt:$3:" || fail "$1: no warning of $2 at line $3"
    grep -q "FIXME(page line $3)" "src/${1,,}.rs" || fail "$1: no comment for line $3"
}
warns product_location_change '`prod_loc_chg` is declared, but the path never binds it' 79
warns item_transportation 'garbled' 188
warns asset_managed_product '`category` mandatory' 227
warns MoDAvDEXmessage_geographical_change 'lost its parameter list' 81

for added in 'locn_asst, template = assigning_calendar_date' 'location, template = assigning_reference_data' \
    'locn_asst, template = assigning_identification' 'location, entity = LocationRelationship' 'example = "Plymouth"'; do
    tr -s ' \n' ' ' <src/assigning_location.rs | grep -q "$added" || fail "assigning_location lacks $added"
done

# stops PAGE MESSAGE LINE: the one error says MESSAGE, and points at a line that holds LINE.
stops() {
    echo "mod $1; fn main() {}" >src/main.rs
    ! cargo build --quiet --message-format short 2>errors.log || fail "$1 compiles"
    [ "$(grep -c '^src/' errors.log)" = 1 ] && grep -q "^src/.*$2" errors.log || fail "$1: $(cat errors.log)"
    sed -n "$(grep '^src/' errors.log | cut -d: -f2)p" "src/$1.rs" | grep -q "$3" || fail "$1: $(cat errors.log)"
}
stops item_transportation 'Resource_item is not allowed in assigned_document_select' 'assigned_document: transported_item'
stops product_location_change '`prod_loc_chg` is not a reference' 'instance = prod_loc_chg'

# The warning's advice mends the page.
sed -i 's/^    let selected_item =/    #[reference(name = "prod_loc_chg")]\n&/' src/product_location_change.rs
pages=("${sound[@]}" product_location_change)
{
    printf 'mod %s;\n' "${pages[@],,}"
    echo 'static IMPORTED: &[&plcs_core::Template] = &['
    for name in "${pages[@],,}"; do echo "&$name::$name::TEMPLATE,"; done
    cat <<'RUST'
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let catalogue = plcs_templates::catalogue().with(IMPORTED.iter().copied());
    let calls = std::io::read_to_string(std::io::stdin())?;
    let mut expansion = plcs_core::Expansion::new(plcs_core::DataSet::new(), &catalogue);
    expansion.add_calls("example", &calls);
    Ok(expansion.finish()?.save("out.stp")?)
}
RUST
} >src/main.rs
for page in "${pages[@]}"; do
    cargo run --quiet <"$shared/cases/expand/$page.calls"
    same_graph out.stp "$shared/cases/expand/$page.stp"
done
