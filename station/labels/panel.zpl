^XA
^FX A panel's label of 60 x 30 mm, at 8 dots a millimetre.
^CI28^PW480^LL240
^FO16,14^A0N,40,30^FD{result}^FS
^FO16,62^A0N,24,20^FD{serial}^FS
^FO16,104^A0N,22,20^FD{panel}^FS
^FO16,136^A0N,22,20^FD{lot}^FS
^FO16,168^A0N,22,20^FD{date}^FS
^FO16,200^A0N,22,18^FD{failures}{bins}^FS
^FO400,14^A0N,56,48^FD{grade}^FS
^FO336,88^BQN,2,4^FDMA,{serial}^FS
^XZ
