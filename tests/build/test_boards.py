# SPDX-License-Identifier: GPL-2.0
"""The binding, and the overlays and the ACPI table that have to agree with it."""

import re
import shutil

import pytest
import yaml

import vm
from vm.build import host_command

BOARDS = vm.CHECKOUT / "boards"
BINDING, = (vm.CHECKOUT / "Documentation/devicetree/bindings/auxdisplay").glob("*.yaml")
SCHEMA = yaml.safe_load(BINDING.read_text())
COMPATIBLES = SCHEMA["properties"]["compatible"]["enum"]
DRIVER = vm.CHECKOUT / "drivers/auxdisplay/mtxorb"
# Each model's name, its columns, and the rest of its row.
MODELS = [("generic", "0", ""), *re.findall(r'(?ms)^MODEL\("(.*?)", \w+, (\d+),(.*?)\)$',
                                            (DRIVER / "protocol/models.def").read_text())]

TOP = 'compatible = "brcm,bcm2835"; model = "test"; #address-cells = <1>; #size-cells = <1>;'
# As much of a Raspberry Pi as the overlays refer to.
BOARD = """
    uart0: serial { status = "disabled"; };
    i2c_arm: i2c { #address-cells = <1>; #size-cells = <0>; status = "disabled"; };
"""


def compile_tree(nodes, path):
    path.with_suffix(".dts").write_text(f"/dts-v1/;\n/ {{ {TOP} {nodes} }};\n")
    assert host_command(["dtc", "-@", "-o", path, path.with_suffix(".dts")]) == ""
    return path


@pytest.fixture(scope="module")
def complaints(tmp_path_factory):
    """What dt-validate holds against a compiled tree, by our binding."""
    schema = tmp_path_factory.mktemp("schema") / "schema.json"
    host_command(["dt-mk-schema", "-j", "-o", schema, BINDING.parent])

    def complaints(tree):
        return host_command(["dt-validate", "-s", schema, tree])
    return complaints


@pytest.fixture(scope="module")
def overlays(tmp_path_factory):
    folder = tmp_path_factory.mktemp("overlays")
    assert "Warning" not in host_command(["make", "overlays", f"BUILD={folder}"], cwd=vm.CHECKOUT)
    return folder


def test_the_binding_is_valid():
    assert BINDING.read_text().startswith(
        "# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)\n")
    assert host_command(["dt-doc-validate", "-u", BINDING.parent.parent, BINDING]) == ""


def test_the_binding_has_the_drivers_models_and_properties():
    assert COMPATIBLES == sorted(f"matrix-orbital,{name}" for name, _, _ in MODELS)
    assert SCHEMA["allOf"][0]["if"]["properties"]["compatible"]["contains"]["enum"] == sorted(
        f"matrix-orbital,{name}" for name, columns, _ in MODELS if columns == "0")
    source = "".join(path.read_text() for path in DRIVER.rglob("*.c"))
    source = source.replace('MTXORB_VENDOR_PREFIX "', '"matrix-orbital,')
    for name in set(SCHEMA["properties"]) - {"compatible", "reg"}:
        assert source.count(f'"{name}"'), name


def test_the_bindings_examples_follow_it(complaints, tmp_path):
    assert complaints(compile_tree("".join(SCHEMA["examples"]), tmp_path / "examples.dtb")) == ""


@pytest.mark.slow
def test_the_patch_makes_the_vendor_prefix_known_to_the_kernel(tmp_path):
    name = "Documentation/devicetree/bindings/vendor-prefixes.yaml"
    prefixes = tmp_path / name
    prefixes.parent.mkdir(parents=True)
    shutil.copy(vm.kernel_folder("source") / name, prefixes)
    tree = compile_tree("display { matrix-orbital,gpo-mode; };", tmp_path / "node.dtb")

    def complaints():
        host_command(["dt-mk-schema", "-j", "-o", tmp_path / "schema.json", prefixes.parent])
        return host_command(["dt-validate", "-s", tmp_path / "schema.json", tree])

    assert "matrix-orbital,gpo-mode" in complaints()
    host_command(["patch", "-p1", "--fuzz=0", "-i", (vm.CHECKOUT / name).with_suffix(".patch")],
                 cwd=tmp_path)
    assert complaints() == ""


def test_the_binding_refuses_wrong_nodes(complaints, tmp_path):
    wrong = {
        "no-size": 'compatible = "matrix-orbital,generic";',
        "clone-without-size": 'compatible = "matrix-orbital,minimal";',
        "needless-size": 'compatible = "matrix-orbital,lk204-25"; display-width-chars = <20>;',
        "odd-rate": 'compatible = "matrix-orbital,lk204-25"; current-speed = <300>;',
        "misspelt": 'compatible = "matrix-orbital,lk402-12"; matrix-orbital,gpio-mode;',
    }
    nodes = "".join(f"{name} {{ {body} }};" for name, body in wrong.items())
    printed = complaints(compile_tree(nodes, tmp_path / "wrong.dtb"))
    assert [name for name in wrong if f": {name}: " not in printed] == []


@pytest.mark.parametrize("link, node", [("uart", "/serial/display"), ("i2c", "/i2c/display@2e")])
def test_an_overlay_applies_and_follows_the_binding(overlays, complaints, tmp_path, link, node):
    overlay, merged = overlays / f"mtxorb-{link}.dtbo", tmp_path / "merged.dtb"
    host_command(["fdtoverlay", "-i", compile_tree(BOARD, tmp_path / "board.dtb"), "-o", merged,
                  overlay])
    assert host_command(["fdtget", merged, node, "compatible"]).strip() in COMPATIBLES
    assert host_command(["fdtget", merged, node.rpartition("/")[0], "status"]) == "okay\n"
    assert complaints(merged) == ""

    # A parameter is a phandle, then "property=value", "property:offset" or "property?".
    parameters = host_command(["fdtget", "-p", overlay, "/__overrides__"]).split()
    assert {name for name, _, _ in MODELS} & set(parameters) == {
        name for name, _, row in MODELS if link == "uart" or not re.search("USB|CLONE", row)}
    for parameter in parameters:
        octets = host_command(["fdtget", "-t", "bu", overlay, "/__overrides__", parameter]).split()
        name, value = re.split("[=:?]", bytes(map(int, octets[4:-1])).decode())
        assert name in SCHEMA["properties"]
        assert name != "compatible" or value == f"matrix-orbital,{parameter}" in COMPATIBLES


def test_the_acpi_example_compiles_and_follows_the_binding(tmp_path):
    printed = host_command(["iasl", "-p", tmp_path / "mtxorb", BOARDS / "mtxorb.asl"])
    assert "0 Errors, 0 Warnings, 0 Remarks" in printed
    table = (BOARDS / "mtxorb.asl").read_text()
    found = re.findall(r'Package \(\) \{ "(.*?)", "?(.*?)"? \}', table)
    assert len(found) == 4
    for name, value in found:
        assert name in SCHEMA["properties"]
        assert name != "compatible" or value in COMPATIBLES
