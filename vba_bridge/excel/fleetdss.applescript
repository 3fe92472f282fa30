-- Excel for Mac is sandboxed, and starts programs only through a script in its Application Scripts folder.

on StartRun(python)
	do shell script "test -x " & quoted form of python
	return do shell script quoted form of python & " -E -P -m fleetdss.addin excel >/dev/null 2>&1 & echo $!"
end StartRun

on IsRunning(pid)
	return do shell script "ps -ww -o command= -p " & quoted form of pid & " | grep -q fleetdss.addin && echo yes || echo no"
end IsRunning

on StopRun(pid)
	return do shell script "kill -TERM " & quoted form of pid & " || true"
end StopRun
