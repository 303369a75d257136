from altmin_ui.cli import main

main(prog_name="altmin")
