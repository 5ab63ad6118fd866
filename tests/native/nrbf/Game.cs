// Writes a save with BinaryFormatter, or reads one and prints what it holds.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Runtime.Serialization.Formatters.Binary;

enum Mode { Easy, Hard }
[Serializable] struct Point { public float X; public string Label; }
[Serializable] class Item { public string Id; public int Count; public List<string> Tags = new List<string>(); public Save Owner; }

[Serializable] class Save {
    public string Name = "Wren";
    public char Rank = 'é';
    public decimal Price = 1.50m;
    public DateTime When = new DateTime(2020, 1, 2);
    public object Boxed = 5L;
    public Mode Mode = Mode.Easy;
    public int[,] Grid = { { 1, 2 }, { 3, 4 } };
    public int[][] Jagged = { new[] { 1 }, null };
    public string[] Sparse = new string[600];
    public List<int> Scores = new List<int> { 1, 2, 3 };
    public List<Point> Path = new List<Point> { new Point { X = 1, Label = "Wren" } };
    public List<Item> Items = new List<Item>();
    public Dictionary<string, int> Kills = new Dictionary<string, int> { { "Rat", 2 }, { "Bat", 1 } };
    public Dictionary<string, int> Never = new Dictionary<string, int>();
    public Dictionary<Mode, Item> Best = new Dictionary<Mode, Item> { { Mode.Hard, new Item { Id = "Cup" } } };
    public HashSet<int> Flags = new HashSet<int> { 7 };
    public System.Collections.Hashtable Table = new System.Collections.Hashtable { { "Key", 1 } };
    public Stack<int> Pile = new Stack<int>(new[] { 1, 2 });
    public Dictionary<string, int[]> Rows = new Dictionary<string, int[]> { { "First", new[] { 1 } } };

    static void Main(string[] arguments) {
        var formatter = new BinaryFormatter();
        var save = new Save();
        if (arguments[0] == "write") {
            save.Sparse[300] = "Middle";
            foreach (var id in new[] { "Hook", "Rope" }) save.Items.Add(new Item { Id = id, Count = 1, Owner = save });
            using (var file = File.Create(arguments[1])) formatter.Serialize(file, save);
            return;
        }
        using (var file = File.OpenRead(arguments[1])) save = (Save)formatter.Deserialize(file);
        Console.WriteLine($"{save.Name} {(int)save.Rank} {save.Price * 100:0} {save.Boxed} {save.Mode} {save.Grid[1, 0]} {save.Sparse[300]}");
        Console.WriteLine(string.Join(",", save.Scores) + " " + string.Join(",", save.Path.Select(point => point.X + point.Label)));
        Console.WriteLine(string.Join(" ", save.Items.Select(item => $"{item.Id}:{item.Count}:{string.Join("+", item.Tags)}:{item.Owner == save}")));
        Console.WriteLine($"{string.Join("", save.Kills)} {save.Kills["Elk"]} {save.Best[Mode.Hard].Count} {save.Flags.Contains(9)}");
    }
}
