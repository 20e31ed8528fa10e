from pickwave._cli.main import main

main()
