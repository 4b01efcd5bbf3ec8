from config.runtime.cli import main

main()
